package dev.tenon.bench;

import java.util.List;

/**
 * What one change has cost.
 *
 * @param requests the keys of the requests to think or to work
 * @param promptBytes their prompts and reply schemas
 * @param questions the keys of the questions to the user
 * @param installs those that began in a folder with nothing installed
 * @param commitsWithoutCode those that change only Markdown files and Tenon's records
 */
record ChangeCost(
    List<String> requests,
    long promptBytes,
    List<String> questions,
    long suiteRuns,
    long installs,
    long commits,
    long commitsWithoutCode,
    double seconds) {}
