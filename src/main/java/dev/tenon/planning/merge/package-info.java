/**
 * Connects the merging of plans to git. It serves the merge driver, and repairs a plan that git has
 * merged badly.
 */
package dev.tenon.planning.merge;
