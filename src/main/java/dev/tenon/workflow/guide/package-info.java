/**
 * Runs the steps that a project's guide adds before and after a command. It wraps every workflow.
 */
package dev.tenon.workflow.guide;
