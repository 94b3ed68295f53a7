/**
 * The commands that prepare a project for Tenon. They cover its settings, rules, lessons and
 * skills, and the files of the user's agents.
 */
package dev.tenon.setup;
