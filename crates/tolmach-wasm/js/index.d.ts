export * from "../dist/tolmach.js";
