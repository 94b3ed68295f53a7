// Reads {"diagrams": [...]} from a file, and prints what Mermaid makes of each: its error, or
// the labels that it found. Run it in the folder where the packages are installed.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

const require = createRequire(pathToFileURL("package.json"));
const { window } = new (require("jsdom").JSDOM)("");
Object.assign(globalThis, { window, document: window.document });
const { default: mermaid } = await import(pathToFileURL(require.resolve("mermaid")));

const labels = {
  "flowchart-v2": (db) => [...db.getVertices().values(), ...db.getEdges()].map((it) => it.text),
  sequence: (db) => [...db.getActors().values(), ...db.getMessages()].map((it) => it.description ?? it.message),
};
const laidOut = (db) => [...db.getData().nodes, ...db.getData().edges].map((it) => it.alias || it.label);
// Until it draws, Mermaid keeps "#35;" in this form.
const decoded = (text) => String(text ?? "").replace(/ﬂ°°(\d+)¶ß/g, (_, code) => String.fromCodePoint(code));

const results = [];
for (const source of JSON.parse(readFileSync(process.argv[2], "utf8")).diagrams) {
  try {
    await mermaid.parse(source);
    const { type, db } = await mermaid.mermaidAPI.getDiagramFromText(source);
    results.push({ error: "", labels: (labels[type] ?? laidOut)(db).map(decoded) });
  } catch (error) {
    results.push({ error: error.message, labels: [] });
  }
}
console.log(JSON.stringify({ results }));
