/**
 * Prepares an attempt, writes the agent's brief, and collects what the agent has changed. It also
 * rejects changes that the project forbids.
 */
package dev.tenon.run.work;
