// The bytes of a brief that are Tenon's own, beside an instruction file that does the same job.
import { plan, random, title } from "./graphs.mjs";
import { heading, number, row } from "./report.mjs";
import { Scratch, TENON } from "./scratch.mjs";

// The size of a published skill that has an agent carry out a plan's tasks.
const INSTRUCTION_FILE = 13538;

export function brief() {
  heading("Tenon's own words in the longest brief, over an instruction file for the same job");
  for (const count of [10, 1000, 10000]) {
    const tasks = random(count, 20);
    const { output } = new Scratch("brief")
      .write("plan.md", plan(tasks))
      .commit()
      .measure(TENON, ["run", "--dry-run", "--json"]);
    const most = Math.max(...JSON.parse(output).tasks.map(({ brief }) => ownBytes(brief)));
    const figures = `${number(most)} B / ${number(INSTRUCTION_FILE)} B`;
    row(`${number(count)} tasks`, figures, most / INSTRUCTION_FILE, 0.1);
  }
}

function ownBytes(text) {
  const fromPlan = new RegExp(`${title({ id: "\\d+" })}|(?:test -f )?T\\d+(?:\\.txt)?`, "g");
  return Buffer.byteLength(text.replace(fromPlan, ""));
}
