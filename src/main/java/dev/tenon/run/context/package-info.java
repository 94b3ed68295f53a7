/**
 * Runs commands in prepared worktrees, with or without a plan. It also describes the branch that a
 * plan lands on, moves that branch, and updates the user's checkout.
 */
package dev.tenon.run.context;
