/**
 * Installs and removes skills in the agents' folders. It records what it installed, so that a
 * user's edits are never overwritten.
 */
package dev.tenon.setup.skills.store;
