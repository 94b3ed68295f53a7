/**
 * Adds Tenon's stop hook to the settings of coding agents, and removes it again. What the hook does
 * when an agent calls it is in {@code verification.hook}.
 */
package dev.tenon.setup.hook;
