package dev.tenon.document.pdf;

import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.pdfbox.cos.COSBase;
import org.apache.pdfbox.cos.COSNumber;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.util.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * Collects the small shapes on a PDF page that may be list bullets. Browsers draw bullets as shapes
 * instead of writing characters.
 */
final class PdfBulletShapes {
  private static final int MAX_DOTS = 500;

  private final List<Rectangle2D> dots = new ArrayList<>();
  private @Nullable Rectangle2D path;

  void recordOperator(String operator, List<COSBase> operands, Matrix transform, PDRectangle page) {
    switch (operator) {
      case "m", "l", "c", "re" -> {
        List<Float> numbers =
            operands.stream()
                .filter(COSNumber.class::isInstance)
                .map(each -> ((COSNumber) each).floatValue())
                .toList();
        for (int at = 0; at + 1 < numbers.size(); at += 2) {
          boolean relative = operator.equals("re") && at == 2;
          Point2D point =
              transform.transformPoint(
                  numbers.get(at) + (relative ? numbers.get(0) : 0),
                  numbers.get(at + 1) + (relative ? numbers.get(1) : 0));
          extend(point.getX() - page.getLowerLeftX(), page.getUpperRightY() - point.getY());
        }
      }
      case "f", "f*", "S", "s", "B", "B*", "b", "b*" -> {
        if (path != null
            && path.getWidth() > 2
            && path.getWidth() < 7
            && Math.abs(path.getWidth() - path.getHeight()) < 1
            && dots.size() < MAX_DOTS) {
          dots.add(path);
        }
        path = null;
      }
      case "n" -> path = null;
      default -> {}
    }
  }

  /** Returns the left edge of the bullet just before text that starts at this position, if any. */
  Optional<Float> findBulletBefore(float x, float baseline, float size) {
    return dots.stream()
        .filter(dot -> dot.getMaxX() < x && x - dot.getMaxX() < 2 * size)
        .filter(dot -> dot.getCenterY() < baseline && baseline - dot.getCenterY() < 0.7 * size)
        .map(dot -> (float) dot.getX())
        .findFirst();
  }

  void clear() {
    dots.clear();
  }

  private void extend(double x, double y) {
    if (path == null) {
      path = new Rectangle2D.Double(x, y, 0, 0);
    }
    path.add(x, y);
  }
}
