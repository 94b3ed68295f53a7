/**
 * Finds what belongs to one feature: its commits, requirements, scenarios, checks and stored
 * verdicts. All steps of the pipeline share this package.
 */
package dev.tenon.feature;
