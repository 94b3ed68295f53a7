/**
 * Starts shell commands and ends them together with their children. It also limits their output and
 * hands out free ports.
 */
package dev.tenon.system.process;
