// What the parts of the page share.

export function byId<Kind extends HTMLElement = HTMLInputElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function say(message: string, isError = false): void {
  byId("status").textContent = message;
  byId("status").classList.toggle("error", isError);
}

/** Shows what goes wrong in `work`, instead of failing silently. */
export function report(work: Promise<void>): void {
  work.catch((error: Error) => say(error.message, true));
}
