/**
 * Implements the {@code tenon skills} commands, which find, write and install skills for coding
 * agents. Every skill is scanned before it is installed.
 */
package dev.tenon.setup.skills;
