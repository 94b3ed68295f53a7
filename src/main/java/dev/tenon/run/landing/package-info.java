/**
 * Turns an attempt into a commit on the branch. It merges the work, and runs the task's checks and
 * the gates on exactly the commit that will land.
 */
package dev.tenon.run.landing;
