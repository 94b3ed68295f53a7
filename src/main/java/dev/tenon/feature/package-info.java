/**
 * Finds what belongs to one feature: its commits, requirements, scenarios, checks and stored
 * verdicts. The steps of the pipeline share it.
 */
package dev.tenon.feature;
