/**
 * Makes checks cheap without making them less true. It keeps worktrees with their installs and
 * compiler caches for the next command, and remembers which commands have passed on which code.
 */
package dev.tenon.check;
