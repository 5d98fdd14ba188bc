// Starts a worker, and calls its methods.

import type { Methods, Progress, Reply } from "./worker.js";

/** The build fills these in: the module in gzip and base64, and the worker's script. */
declare const MODULE: string;
declare const WORKER: string;

async function compile(): Promise<WebAssembly.Module> {
  const packed = new Blob([Uint8Array.from(atob(MODULE), (byte) => byte.charCodeAt(0))]);
  const bytes = new Response(packed.stream().pipeThrough(new DecompressionStream("gzip")));
  return WebAssembly.compile(await bytes.arrayBuffer());
}

const compiled = compile();
const script = URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }));

export class Engine {
  onProgress?: (...progress: Progress) => void;
  readonly #worker = new Worker(script);
  /** The worker answers in order. */
  readonly #waiting: { resolve(result: unknown): void; reject(error: Error): void }[] = [];
  readonly #started = compiled.then((module) => this.#send("start", [module]));

  constructor() {
    this.#worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
      if ("progress" in data) this.onProgress?.(...data.progress);
      else if ("error" in data) this.#waiting.shift()?.reject(new Error(data.error));
      else this.#waiting.shift()?.resolve(data.result);
    });
  }

  async call<Name extends keyof Methods>(
    name: Name,
    ...values: Parameters<Methods[Name]>
  ): Promise<ReturnType<Methods[Name]>> {
    await this.#started;
    return (await this.#send(name, values)) as ReturnType<Methods[Name]>;
  }

  /** Calls that are under way never return. */
  stop(): void {
    this.#worker.terminate();
  }

  #send(name: keyof Methods, values: unknown[]): Promise<unknown> {
    this.#worker.postMessage([name, values]);
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }
}
