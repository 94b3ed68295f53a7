// Seeded graphs of tasks: { id, needs, done }, with ids from 1, and the plan that holds one.

/** The Park-Miller generator: a function that gives a whole number below its argument. */
export function seeded(seed) {
  return (below) => (seed = (seed * 48271) % 2147483647) % below;
}

function graph(count, needsOf) {
  return Array.from({ length: count }, (_, at) => ({ id: at + 1, needs: needsOf(at + 1) }));
}

export const independent = (count) => graph(count, () => []);

/** Each task needs up to three of the `reach` tasks before it. */
export function random(count, reach, seed = 2026) {
  const next = seeded(seed);
  return graph(count, (id) =>
    [...new Set(Array.from({ length: next(4) }, () => id - 1 - next(reach)))].filter((n) => n > 0),
  );
}

/** Layers of these widths, in which each task needs two of the layer before. */
export function layered(widths, seed = 2026) {
  const next = seeded(seed);
  const tasks = [];
  let before = [];
  for (const width of widths) {
    const layer = Array.from({ length: width }, (_, at) => ({
      id: tasks.length + at + 1,
      needs: before.length ? [...new Set([0, 1].map(() => before[next(before.length)].id))] : [],
    }));
    tasks.push(...layer);
    before = layer;
  }
  return tasks;
}

/** Loose tasks first and a chain last, which a scheduler that goes by the file starts too late. */
export const chainLast = (loose, chain) =>
  graph(loose + chain, (id) => (id > loose + 1 ? [id - 1] : []));

/** A plan in the middle of its work: the first three tenths are done. */
export const underWay = (count) =>
  random(count, 20).map((task) => ({ ...task, done: task.id <= count * 0.3 }));

export function ready(tasks) {
  return tasks.filter((task) => !task.done && task.needs.every((id) => tasks[id - 1].done));
}

export const title = (task) => `Build part ${task.id} of the product`;

/** An agent that does a task of `plan`. */
export const AGENT = "echo done > $TENON_TASK.txt";

export function plan(tasks) {
  const entries = tasks.map(
    (task) =>
      `- [${task.done ? "x" : " "}] T${task.id} ${title(task)}\n` +
      (task.needs.length ? `  - needs: ${task.needs.map((id) => `T${id}`).join(", ")}\n` : "") +
      `  - files: \`T${task.id}.txt\`\n` +
      `  - check: \`test -f T${task.id}.txt\`\n`,
  );
  return `---\ntenon: 1\n---\n# The product\n\n${entries.join("")}`;
}
