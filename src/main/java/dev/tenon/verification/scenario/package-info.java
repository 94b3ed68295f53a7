/**
 * Reads and runs a feature's scenarios. A scenario tries the feature as a user would, with a shell
 * command or in a browser.
 */
package dev.tenon.verification.scenario;
