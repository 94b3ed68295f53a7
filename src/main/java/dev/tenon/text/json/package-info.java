/**
 * Reads and edits JSON files that belong to other tools. An edit changes as few characters as
 * possible, so layout and comments are preserved.
 */
package dev.tenon.text.json;
