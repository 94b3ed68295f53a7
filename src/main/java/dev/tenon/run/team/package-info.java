/**
 * Records who has claimed which task, on a branch of the team's remote. A run leaves other people's
 * tasks alone.
 */
package dev.tenon.run.team;
