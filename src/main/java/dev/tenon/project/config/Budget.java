package dev.tenon.project.config;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A cap on what one command may spend: in US dollars, or else in tokens. */
public record Budget(double amount, boolean money) {
  public static final String FORMS = "money, as 5usd, or tokens, as 200k";
  private static final Pattern FORM =
      Pattern.compile(
          "(\\$)?(\\d[\\d_,]*(?:\\.\\d+)?|\\.\\d+) ?([km])? ?(usd|\\$|dollars?|t|tok|tokens?)?");

  /** Parses a budget. A number with no unit means dollars if it is below 1,000, and else tokens. */
  public static Optional<Budget> parse(String text) {
    Matcher form = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!form.matches() || form.group(2).matches(".*,\\d{0,2}")) {
      return Optional.empty();
    }
    double amount =
        Double.parseDouble(form.group(2).replaceAll("[_,]", ""))
            * (form.group(3) == null ? 1 : form.group(3).equals("k") ? 1e3 : 1e6);
    boolean money =
        form.group(1) != null
            || (form.group(4) == null
                ? form.group(3) == null && amount < 1000
                : !form.group(4).startsWith("t"));
    return amount > 0 ? Optional.of(new Budget(amount, money)) : Optional.empty();
  }

  @Override
  public String toString() {
    return money
        ? String.format(Locale.ROOT, "$%.2f", amount)
        : String.format(Locale.ROOT, "%,.0f tokens", amount);
  }
}
