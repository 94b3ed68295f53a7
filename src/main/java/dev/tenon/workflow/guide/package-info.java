/**
 * Runs the steps that a project's guide adds before and after a command. Every workflow is run
 * through this package.
 */
package dev.tenon.workflow.guide;
