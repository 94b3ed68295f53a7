package dev.tenon.verification.verify;

import java.util.List;
import java.util.Map;

/**
 * The end of a verification.
 *
 * @param known what is said of each known issue, by its id
 * @param authors empty for the user's own work
 */
public record VerificationResult(
    String title,
    VerificationEvidence evidence,
    List<VerificationFailure> failures,
    List<RepairRound.Fix> fixes,
    List<String> regressions,
    Map<String, String> known,
    List<String> authors) {}
