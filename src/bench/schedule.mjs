// Whole runs with sleeping agents, beside what a schedule with no overhead would take.
import fs from "node:fs";
import path from "node:path";
import { AGENT, chainLast, layered, plan, random, seeded } from "./graphs.mjs";
import { compareTime, heading } from "./report.mjs";
import { CORPUS, Scratch, TENON } from "./scratch.mjs";

const JOBS = 4;
const SECONDS = 5;
const TRIES = 20000;

export function schedule() {
  heading(`A run with ${JOBS} jobs and agents that sleep ${SECONDS} s, over the best known schedule`);
  const madeUp = {
    random: random(32, 10),
    layered: layered([2, 7, 5, 9, 1]),
    "chain last": chainLast(18, 6),
  };
  for (const [name, tasks] of [...Object.entries(madeUp), ...realGraphs()]) {
    const scratch = new Scratch("schedule").write("plan.md", plan(tasks)).commit();
    const agent = `sleep ${SECONDS}; ${AGENT}`;
    const { seconds } = scratch.run(agent, tasks.length, ["--jobs", `${JOBS}`]);
    const depths = pathsBehind(tasks);
    compareTime(`${name}, ${tasks.length} tasks`, seconds, fewestSteps(tasks, depths) * SECONDS, 1.15);
    const bound = Math.max(...depths.values(), tasks.length / JOBS);
    compareTime("  over the lower bound", seconds, bound * SECONDS);
  }
}

/** The graphs of real Task Master projects, with every task open again. */
function realGraphs() {
  const folder = path.join(CORPUS, "taskmaster");
  if (!fs.existsSync(folder)) {
    console.log("  No real graphs: set CORPUS to a folder with taskmaster/<project>/.");
    return [];
  }
  const scratch = new Scratch("graphs");
  return fs.readdirSync(folder).map((name) => {
    const { output } = scratch.measure(TENON, ["status", path.join(folder, name), "--json"]);
    const { tasks } = JSON.parse(output);
    const place = (id) => tasks.findIndex((task) => task.id === id) + 1;
    return [name, tasks.map((task, at) => ({ id: at + 1, needs: task.needs.map(place).filter(Boolean) }))];
  });
}

/** For each id, the number of tasks on the longest path that starts with it. */
function pathsBehind(tasks) {
  const depths = new Map();
  const depth = (id) => {
    if (!depths.has(id)) {
      const behind = tasks.filter((task) => task.needs.includes(id)).map((task) => depth(task.id));
      depths.set(id, 1 + Math.max(0, ...behind));
    }
    return depths.get(id);
  };
  tasks.forEach((task) => depth(task.id));
  return depths;
}

/** The best of many list schedules: longest path first, with more or less noise on that order. */
function fewestSteps(tasks, depths) {
  const next = seeded(7);
  let best = Infinity;
  for (let round = 0; round < TRIES; round++) {
    const noise = 100 * (1 + (round % 5));
    const ranked = tasks
      .map((task) => ({ task, rank: 100 * depths.get(task.id) + next(noise) }))
      .sort((a, b) => b.rank - a.rank)
      .map(({ task }) => task);
    const done = new Set();
    let steps = 0;
    for (; done.size < tasks.length; steps++) {
      ranked
        .filter((task) => !done.has(task.id) && task.needs.every((id) => done.has(id)))
        .slice(0, JOBS)
        .forEach((task) => done.add(task.id));
    }
    best = Math.min(best, steps);
  }
  return best;
}
