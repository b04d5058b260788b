package io.github.reannotate.gradle;

import io.github.reannotate.launcher.Log;
import org.gradle.api.logging.Logger;
import org.gradle.api.logging.Logging;

/** Gradle's log, as the launcher takes it. */
final class GradleLog implements Log {
  private final Logger logger = Logging.getLogger(ReannotatePlugin.class);

  @Override
  public void debug(String line) {
    logger.debug(line);
  }

  @Override
  public void info(String line) {
    logger.info(line);
  }

  @Override
  public void warn(String line) {
    logger.warn(line);
  }

  @Override
  public void error(String line) {
    logger.error(line);
  }
}
