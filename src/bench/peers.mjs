// The ready tasks of one graph, asked of each tool in its own format.
import path from "node:path";
import { plan, ready, title, underWay } from "./graphs.mjs";
import { compareMemory, compareTime, heading, number } from "./report.mjs";
import { Scratch, sideBySide, TENON } from "./scratch.mjs";

const program = (name) => path.resolve("target/peers/node_modules/.bin", name);

export function peers() {
  heading("`next --json` over Backlog.md's `task list --ready --plain`");
  for (const [count, rounds, most] of [[50, 21, 0.7], [1000, 11, 0.35], [10000, 5, 0.2]]) {
    const tasks = underWay(count);
    const [ours, theirs] = sideBySide(rounds, [tenon(tasks), backlogMd(tasks)]);
    compareTime(`${number(count)} tasks, time`, ours.seconds, theirs.seconds, most);
    compareMemory(`${number(count)} tasks, peak memory`, ours.mib, theirs.mib, 1);
  }
  heading("`next --json` over Task Master's `next`");
  const [ours, theirs] = sideBySide(5, [tenon(underWay(50)), taskMaster(underWay(50))]);
  compareTime("50 tasks, time", ours.seconds, theirs.seconds, 0.1);
}

/** A first call warms the disk's cache, and shows that the tool has understood the graph. */
function contender(scratch, command, args, isRight) {
  const { output } = scratch.commit().measure(command, args);
  if (!isRight(output)) {
    throw new Error(`${command} does not give the ready tasks:\n${output.slice(0, 2000)}`);
  }
  return () => scratch.measure(command, args);
}

function tenon(tasks) {
  const scratch = new Scratch("tenon").write(".tenon/features/product/plan.md", plan(tasks));
  const isRight = (output) => JSON.parse(output).ready === ready(tasks).length;
  return contender(scratch, TENON, ["next", "--json"], isRight);
}

function backlogMd(tasks) {
  const scratch = new Scratch("backlog").write(
    "backlog/config.yml",
    'project_name: "Product"\ndefault_status: "To Do"\nstatuses: ["To Do", "In Progress", "Done"]\n' +
      "remote_operations: false\ncheck_active_branches: false\n",
  );
  for (const task of tasks) {
    scratch.write(
      `backlog/tasks/task-${task.id} - Part-${task.id}.md`,
      `---\nid: TASK-${task.id}\ntitle: ${title(task)}\nstatus: ${task.done ? "Done" : "To Do"}\n` +
        `created_date: '2026-01-05'\ndependencies: [${task.needs.map((id) => `TASK-${id}`)}]\n---\n` +
        `\n## Description\n\nWrite T${task.id}.txt. Check: test -f T${task.id}.txt\n`,
    );
  }
  const isRight = (output) => output.match(/TASK-\d+ - /g)?.length === ready(tasks).length;
  return contender(scratch, program("backlog"), ["task", "list", "--ready", "--plain"], isRight);
}

function taskMaster(tasks) {
  const entries = tasks.map((task) => ({
    id: task.id,
    title: title(task),
    description: `Write T${task.id}.txt.`,
    testStrategy: `test -f T${task.id}.txt`,
    status: task.done ? "done" : "pending",
    priority: "medium",
    dependencies: task.needs,
    subtasks: [],
  }));
  const scratch = new Scratch("taskmaster")
    .write(".taskmaster/config.json", JSON.stringify({ global: { anonymousTelemetry: false } }))
    .write(".taskmaster/tasks/tasks.json", JSON.stringify({ master: { tasks: entries } }));
  const isRight = (output) => ready(tasks).some((task) => output.includes(title(task)));
  return contender(scratch, program("task-master"), ["next"], isRight);
}
