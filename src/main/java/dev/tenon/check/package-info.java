/**
 * Makes checks faster without making them less reliable. It keeps worktrees with their installed
 * packages and compiler caches for the next command, and remembers which commands have passed on
 * which code.
 */
package dev.tenon.check;
