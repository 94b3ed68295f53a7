/**
 * Implements the {@code tenon task} commands. They add, edit, claim, finish and undo single tasks.
 */
package dev.tenon.planning.task;
