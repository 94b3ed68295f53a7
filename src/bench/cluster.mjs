// A run on one, two and four workers, and a simulation of many more.
import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { AGENT, independent, plan } from "./graphs.mjs";
import { heading } from "./report.mjs";
import { Scratch, TENON } from "./scratch.mjs";

const TASKS = 12;
const SECONDS = 20;
const JAVA = process.env.JAVA_HOME ? path.join(process.env.JAVA_HOME, "bin/java") : "java";

/** The checkout's classes, with the tests' and their libraries. */
function classPath() {
  const listed = path.resolve("target/bench-classpath");
  execFileSync("mvn", ["-B", "-q", "test-compile", "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath", `-Dmdep.outputFile=${listed}`]);
  const own = ["target/classes", "target/test-classes"].map((folder) => path.resolve(folder));
  return [...own, fs.readFileSync(listed, "utf8")].join(path.delimiter);
}

/** Starts a program, and waits until it has printed `sign`. Returns the match. */
function launch(scratch, started, program, args, sign) {
  const log = path.join(scratch.home, `log-${started.length}`);
  const output = fs.openSync(log, "w");
  started.push(spawn(program, args, { cwd: scratch.root, env: scratch.env, stdio: ["ignore", output, output] }));
  for (let waited = 0; waited < 600; waited++) {
    const found = fs.readFileSync(log, "utf8").match(sign);
    if (found) {
      return found[0];
    }
    execFileSync("sleep", ["0.2"]);
  }
  throw new Error(`${program} has not started:\n${fs.readFileSync(log, "utf8")}`);
}

export function cluster() {
  heading(`${TASKS} tasks on workers with one slot each, whose agents sleep ${SECONDS} s`);
  const server = ["-XX:TieredStopAtLevel=1", "-cp", classPath(), "dev.tenon.testing.TemporalServer"];
  let alone;
  for (const workers of [1, 2, 4]) {
    const seconds = onWorkers(workers, server);
    alone ??= seconds;
    const speedUp = alone / seconds;
    const verdict = workers === 4 ? `  ${speedUp >= 3.4 ? "meets" : "MISSES"} 3.4` : "";
    console.log(`  ${workers}: ${seconds.toFixed(1)} s, ${speedUp.toFixed(2)} times as fast${verdict}`);
  }
}

function onWorkers(workers, server) {
  const scratch = new Scratch("cluster").write("plan.md", plan(independent(TASKS))).commit();
  scratch.sh("git clone -q --bare . ../remote.git && git remote add origin ../remote.git");
  const started = [];
  try {
    const address = ["--temporal", launch(scratch, started, JAVA, server, /127\.0\.0\.1:\d+(?=\n)/)];
    for (let n = 0; n < workers; n++) {
      scratch.sh(`git clone -q ../remote.git ../worker${n}`);
      const own = ["--repo", `../worker${n}`, "--slots", "1", "--agent-command", `sleep ${SECONDS}; ${AGENT}`];
      launch(scratch, started, TENON, ["worker", "--yes", ...address, ...own], /is ready/);
    }
    const { seconds } = scratch.measure(TENON, ["run", "--yes", "--jobs", `${workers}`, ...address]);
    scratch.requireLanded(TASKS);
    return seconds;
  } finally {
    started.forEach((child) => child.kill("SIGKILL"));
  }
}

export function simulation() {
  heading("Many workers, simulated with the real scheduler");
  const landing = [1000, 10000].map(secondsOfALanding);
  const args = ["-cp", classPath(), "src/bench/Simulation.java", ...landing.map(String)];
  execFileSync(JAVA, args, { stdio: "inherit" });
}

/** What one more task adds to a local run of a plan of this size, when agents take no time. */
function secondsOfALanding(size) {
  const [few, more] = [10, 50].map((count) => {
    const only = independent(count).map((task) => `T${task.id}`);
    const scratch = new Scratch("landing").write("plan.md", plan(independent(size))).commit();
    return scratch.run(AGENT, count, ["--only", only.join(","), "--jobs", "1"]).seconds;
  });
  return (more - few) / 40;
}
