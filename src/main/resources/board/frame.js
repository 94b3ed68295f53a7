// Runs in the sandboxed frame: turns Mermaid text into an SVG file.
"use strict";

let queue = Promise.resolve();
let count = 0;

async function render({ text, theme }) {
  mermaid.initialize({ startOnLoad: false, securityLevel: "strict", suppressErrorRendering: true, fontFamily: "system-ui, sans-serif", fontSize: 14, theme });
  const holder = document.createElement("template");
  holder.innerHTML = (await mermaid.render(`diagram-${++count}`, text)).svg;
  const svg = holder.content.querySelector("svg");
  const [, , width, height] = svg.getAttribute("viewBox").split(" ");
  svg.setAttribute("width", width);
  svg.setAttribute("height", height);
  return new XMLSerializer().serializeToString(svg);
}

addEventListener("message", ({ data, ports: [port], source }) => {
  if (source !== parent) return;
  queue = queue
    .then(() => render(data))
    .then((svg) => port.postMessage({ svg }), (error) => port.postMessage({ error: String(error.message ?? error) }));
});
