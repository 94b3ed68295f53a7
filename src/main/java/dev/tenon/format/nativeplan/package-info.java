/**
 * Reads, writes and edits Tenon's own plan format, which is a Markdown checklist. It also stores
 * the fields for which another tool's format has no place.
 */
package dev.tenon.format.nativeplan;
