// What a task costs when its agent takes no time, beside the least that a script would do.
import { AGENT, independent, plan } from "./graphs.mjs";
import { heading, number, row } from "./report.mjs";
import { Scratch, sideBySide } from "./scratch.mjs";

const TASKS = 100;

const SCRIPT = `set -e
for n in $(seq ${TASKS}); do
  export TENON_TASK=T$n
  git worktree add -q --detach ../work HEAD
  cd ../work
  sh -c '${AGENT}'
  sed "s/^- \\[ ] T$n /- [x] T$n /" plan.md > ../plan.md && mv ../plan.md plan.md
  git add -A
  git commit -qm "feat: build part $n" -m "Tenon-Task: plan.md#T$n"
  sh -c "test -f T$n.txt"
  commit=$(git rev-parse HEAD)
  cd ../repo
  git merge -q --ff-only $commit
  git worktree remove ../work
done`;

export function overhead() {
  heading(`The cost of a task over a plain git script's: ${TASKS} tasks, one job, start-up included`);
  for (const [files, rounds] of [[100, 5], [10000, 3]]) {
    const [ours, theirs] = sideBySide(rounds, [
      () => once(files, (scratch) => scratch.run(AGENT, TASKS, ["--jobs", "1"])),
      () => once(files, (scratch) => scratch.measure("sh", ["-c", SCRIPT])),
    ]).map(({ seconds }) => (1000 * seconds) / TASKS);
    row(`${number(files)} files`, `${ours.toFixed(0)} ms / ${theirs.toFixed(0)} ms`, ours / theirs, 2);
  }
}

function once(files, work) {
  const scratch = new Scratch("overhead").write("plan.md", plan(independent(TASKS)));
  for (let n = 0; n < files; n++) {
    scratch.write(`src/part${Math.floor(n / 20)}/file${n}.txt`, `This is file ${n}.\n`.repeat(40));
  }
  const measured = work(scratch.commit());
  scratch.requireLanded(TASKS);
  scratch.remove();
  return measured;
}
