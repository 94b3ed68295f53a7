/**
 * Adjusts the environment of commands that run in a worktree, so that they use the worktree's code
 * and not the code in the user's checkout.
 */
package dev.tenon.check.environment;
