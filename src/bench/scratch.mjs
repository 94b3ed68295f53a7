// A throw-away repository with a home of its own, and the measuring of commands in it.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const TENON = path.resolve(process.env.TENON ?? "tenon");
export const CORPUS = path.resolve(process.env.CORPUS ?? "../shared/corpus");

const BASE = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tenon-bench-")));
process.on("exit", () => fs.rmSync(BASE, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));

export class Scratch {
  constructor(name) {
    this.home = fs.mkdtempSync(path.join(BASE, `${name}-`));
    this.root = path.join(this.home, "repo");
    this.env = {
      PATH: process.env.PATH,
      JAVA_HOME: process.env.JAVA_HOME,
      HOME: this.home,
      XDG_CACHE_HOME: path.join(BASE, "cache"),
      LANG: "C.UTF-8",
      GIT_CONFIG_NOSYSTEM: "1",
      DO_NOT_TRACK: "1",
      TASKMASTER_SKIP_AUTO_UPDATE: "1",
    };
    this.write("../.gitconfig", "[user]\nname = Bench\nemail = bench@example.com\n[gc]\nauto = 0\n");
    this.write("README", "A repository to measure in.\n");
    this.sh("git init -q -b main");
  }

  /** Waits for the build and the class-data archive, which are made once. Returns the version. */
  static warmUp() {
    const env = { ...process.env, XDG_CACHE_HOME: path.join(BASE, "cache") };
    const version = execFileSync(TENON, ["--version"], { env, encoding: "utf8" }).trim();
    env.TENON_JAVA_OPTS = "-XshowSettings:properties";
    for (let waited = 0; waited < 60; waited++) {
      if (!spawnSync(TENON, ["--version"], { env }).stderr.includes("tenon.archive.offered = \n")) {
        return version;
      }
      spawnSync("sleep", ["2"]);
    }
    return `${version}, with no class-data archive`;
  }

  write(file, text) {
    const target = path.join(this.root, file);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(target, text);
    return this;
  }

  commit() {
    this.sh("git add -A && git commit -qm start");
    return this;
  }

  sh(command) {
    return execFileSync("sh", ["-c", command], { cwd: this.root, env: this.env, encoding: "utf8" });
  }

  /** Wall time, the peak memory of the largest process, and the output. A failure throws. */
  measure(program, args, { env = {}, keepOutput = true } = {}) {
    const report = path.join(this.home, "time.txt");
    // A file, since Backlog.md can end before it has filled a pipe.
    const printed = path.join(this.home, "output.txt");
    const output = keepOutput ? fs.openSync(printed, "w") : "ignore";
    const began = performance.now();
    const result = spawnSync(
      "/usr/bin/time",
      [os.type() === "Linux" ? "-v" : "-l", "-o", report, program, ...args],
      {
        cwd: this.root,
        env: { ...this.env, ...env },
        encoding: "utf8",
        maxBuffer: 1 << 28,
        stdio: ["ignore", output, "pipe"],
      },
    );
    const seconds = (performance.now() - began) / 1000;
    if (keepOutput) {
      fs.closeSync(output);
    }
    if (result.status !== 0) {
      throw new Error(`${program} ${args.join(" ")} failed:\n${result.stderr?.slice(-2000)}`);
    }
    const [, kibibytes, bytes] = fs
      .readFileSync(report, "utf8")
      .match(/Maximum resident set size \(kbytes\): (\d+)|(\d+) +maximum resident set size/);
    const mib = (kibibytes ?? bytes / 1024) / 1024;
    return { seconds, mib, output: keepOutput ? fs.readFileSync(printed, "utf8") : "" };
  }

  /** Runs the plan with this agent, and insists that `count` tasks land. */
  run(agent, count, flags, options) {
    const args = ["run", "--yes", "--json", "--attempts", "1", "--agent-command", agent, ...flags];
    const measured = this.measure(TENON, args, options);
    this.requireLanded(count);
    return measured;
  }

  requireLanded(count) {
    const landed = Number(this.sh("git rev-list --count --grep=^Tenon-Task: HEAD"));
    if (landed !== count) {
      throw new Error(`${landed} tasks landed, and not ${count}`);
    }
  }

  remove() {
    fs.rmSync(this.home, { recursive: true, force: true });
  }
}

/** The medians of each contender. They take turns, so that a busy moment slows them alike. */
export function sideBySide(rounds, contenders) {
  const samples = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    contenders.forEach((contender, at) => samples[at].push(contender()));
  }
  const median = (all, key) => all.map((one) => one[key]).sort((a, b) => a - b)[all.length >> 1];
  return samples.map((all) => ({ seconds: median(all, "seconds"), mib: median(all, "mib") }));
}
