/**
 * The step that turns a request into tasks. It also holds the commands that show, edit, import and
 * export plans.
 */
package dev.tenon.planning;
