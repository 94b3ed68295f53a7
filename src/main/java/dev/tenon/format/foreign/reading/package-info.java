/**
 * The parsing and editing that the foreign formats share. It finds tasks, dependencies and statuses
 * in Markdown and JSON.
 */
package dev.tenon.format.foreign.reading;
