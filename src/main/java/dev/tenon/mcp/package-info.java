/**
 * Offers Tenon's commands as tools over the Model Context Protocol. Each tool call is carried out
 * as a command.
 */
package dev.tenon.mcp;
