/**
 * Reads and edits JSON files that belong to other tools. An edit changes only the characters that
 * it must, so layout and comments stay as they were.
 */
package dev.tenon.text.json;
