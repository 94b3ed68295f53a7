/** Keeps paths into the user's checkout away from the commands that run in a worktree. */
package dev.tenon.check.environment;
