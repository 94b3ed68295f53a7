// How time and memory grow with ten times the tasks.
import { AGENT, plan, random } from "./graphs.mjs";
import { compareMemory, compareTime, heading, number } from "./report.mjs";
import { Scratch, sideBySide, TENON } from "./scratch.mjs";

const SIZES = [100, 1000, 10000, 100000];

const reading = (...args) => (scratch) => scratch.measure(TENON, args, { keepOutput: false });

const COMMANDS = {
  "status --json": reading("status", "--json"),
  "next --json": reading("next", "--json"),
  "check --json": reading("check", "--json"),
  "task done T1": (scratch) =>
    scratch.write("T1.txt", "").measure(TENON, ["task", "done", "T1", "--yes", "--json"]),
  "run --dry-run, which schedules every task and writes its brief": reading("run", "--dry-run"),
  "run --only T1": (scratch) => scratch.run(AGENT, 1, ["--only", "T1"]),
};

export function scale() {
  const plans = SIZES.map((count) => plan(random(count, 20)));
  for (const [name, command] of Object.entries(COMMANDS)) {
    heading(`Ten times the tasks: ${name}`);
    const results = sideBySide(3, plans.map((text) => () => once(text, command)));
    results.slice(1).forEach((larger, at) => {
      const step = `${number(SIZES[at + 1])} / ${number(SIZES[at])}`;
      compareTime(`${step}, time`, larger.seconds, results[at].seconds, 12);
      compareMemory(`${step}, memory`, larger.mib, results[at].mib, 12);
    });
  }
}

function once(text, command) {
  const scratch = new Scratch("scale").write(".tenon/features/product/plan.md", text).commit();
  const measured = command(scratch);
  scratch.remove();
  return measured;
}
