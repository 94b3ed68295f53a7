/**
 * Makes a plan from a document's own headings and lists. It is used when the user has named no
 * model.
 */
package dev.tenon.planning.outline;
