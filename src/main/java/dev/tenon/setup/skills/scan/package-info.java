/**
 * Scans a skill for harmful instructions and scripts. Fixed rules run first, and a model may then
 * give its opinion.
 */
package dev.tenon.setup.skills.scan;
