export function heading(text) {
  console.log(`\n${text}`);
}

/** One line: what was measured, its figures, and their ratio against the most that it may be. */
export function row(what, figures, ratio, most) {
  const verdict = most === undefined ? "" : `  ${ratio <= most ? "meets" : "MISSES"} ${most}`;
  console.log(`  ${what.padEnd(30)} ${figures.padEnd(26)} ${ratio.toFixed(2).padStart(6)}${verdict}`);
}

export function compareTime(what, ours, theirs, most) {
  row(what, `${ours.toFixed(2)} s / ${theirs.toFixed(2)} s`, ours / theirs, most);
}

export function compareMemory(what, ours, theirs, most) {
  row(what, `${ours.toFixed(0)} MiB / ${theirs.toFixed(0)} MiB`, ours / theirs, most);
}

export const number = (count) => count.toLocaleString("en-US");
