/**
 * What the parts of a run share: its options, its worktrees and the branch that it lands on. It
 * also moves that branch and updates the user's checkout.
 */
package dev.tenon.run.context;
