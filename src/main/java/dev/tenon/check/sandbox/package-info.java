/**
 * Confines agents and checks with the system's own sandbox program: bubblewrap on Linux, and
 * sandbox-exec on macOS. This package decides which paths a job may read and write, and that
 * program enforces it.
 */
package dev.tenon.check.sandbox;
