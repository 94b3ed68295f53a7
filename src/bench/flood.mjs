// Agents that print without end, all at once. Running out of heap would fail the run.
import { AGENT, independent, plan } from "./graphs.mjs";
import { heading } from "./report.mjs";
import { Scratch } from "./scratch.mjs";

const AGENTS = 32;

const FLOODS = {
  "short lines": "yes 'Compiling one more of a great many files'",
  "one line": "tr '\\0' x < /dev/zero",
  "Chinese text": "yes '正在编译许多文件中的又一个'",
};

// Each agent starts printing once all are there, and stays until all have printed.
const meet = (place) =>
  `mkdir -p ~/${place}; : > ~/${place}/$TENON_TASK; ` +
  `until [ $(ls ~/${place} | wc -l) -eq ${AGENTS} ]; do sleep 0.5; done`;

export function flood() {
  heading(`${AGENTS} agents that each print 100 MB, in a heap of 256 MB`);
  for (const [name, printer] of Object.entries(FLOODS)) {
    const agent = [meet("before"), `${printer} | head -c 100000000`, meet("after"), AGENT].join("; ");
    const { seconds, mib } = new Scratch("flood")
      .write("plan.md", plan(independent(AGENTS)))
      .commit()
      .run(agent, AGENTS, ["--jobs", `${AGENTS}`], { env: { TENON_JAVA_OPTS: "-Xmx256m" } });
    console.log(`  ${name.padEnd(30)} all landed in ${seconds.toFixed(0)} s, at ${mib.toFixed(0)} MiB of peak memory`);
  }
}
