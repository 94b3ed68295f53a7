package dev.tenon.verification.verify;

import java.util.List;
import java.util.Map;

/**
 * The final result of a verification.
 *
 * @param known the description of each known issue, by id
 * @param authors the authors of the work, or an empty list if it is the user's own
 */
public record VerificationResult(
    String title,
    VerificationEvidence evidence,
    List<VerificationFailure> failures,
    List<RepairRound.Fix> fixes,
    List<String> regressions,
    Map<String, String> known,
    List<String> authors) {}
