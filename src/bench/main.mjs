// Runs the parts that are named, or all. A missed target is printed as such, and is no failure.
import os from "node:os";
import { brief } from "./brief.mjs";
import { cluster, simulation } from "./cluster.mjs";
import { flood } from "./flood.mjs";
import { overhead } from "./overhead.mjs";
import { peers } from "./peers.mjs";
import { queue } from "./queue.mjs";
import { scale } from "./scale.mjs";
import { schedule } from "./schedule.mjs";
import { Scratch, TENON } from "./scratch.mjs";

const PARTS = { peers, scale, schedule, overhead, queue, flood, brief, cluster, simulation };

const named = process.argv.slice(2);
const unknown = named.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part "${unknown}". Use some of: feature ${Object.keys(PARTS).join(" ")}`);
  process.exit(2);
}

const scratch = new Scratch("versions");
const version = (command) => scratch.sh(`${command} 2>&1`).split("\n")[0];
console.log(`${Scratch.warmUp()} (${TENON})`);
console.log(`${version('"${JAVA_HOME:+$JAVA_HOME/bin/}java" -version')}; ${version("git --version")}`);
console.log(`${os.availableParallelism()} cores, ${os.type()}, Node.js ${process.version}`);
for (const name of named.length > 0 ? named : Object.keys(PARTS)) {
  PARTS[name]();
}
