/**
 * Holds the parsing and editing code that the formats of other tools share. It finds tasks,
 * dependencies and statuses in Markdown and JSON.
 */
package dev.tenon.format.foreign.reading;
