// What checking several landings at once saves when the gate is as slow as a task.
import { AGENT, independent, plan } from "./graphs.mjs";
import { compareTime, heading } from "./report.mjs";
import { Scratch } from "./scratch.mjs";

const TASKS = 24;

export function queue() {
  heading("The merge queue over `checks.ahead: 1`: agents and a gate that sleep 5 s");
  compareTime(`${TASKS} tasks, 8 jobs`, seconds(""), seconds("checks: { ahead: 1 }\n"), 0.4);
}

function seconds(setting) {
  return new Scratch("queue")
    .write("plan.md", plan(independent(TASKS)))
    .write(".tenon/config.yaml", `tenon: 1\ngates: [sleep 5]\n${setting}`)
    .commit()
    .run(`sleep 5; ${AGENT}`, TASKS, ["--jobs", "8"]).seconds;
}
