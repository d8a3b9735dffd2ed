package io.pagelab.cli.progress;

import java.io.PrintWriter;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** One line of a terminal, redrawn in place. */
final class Bar implements Display {
    private static final String ERASE_LINE = "\r\033[K";
    private static final int STEPS = 100;

    private final PrintWriter out;
    private final int messageWidth;
    private final ProgressBar bar;

    Bar(PrintWriter out, int columns) {
        this.out = out;
        this.messageWidth = Math.clamp(columns - 40, 10, 70);
        // The library's own consumer would probe the terminal through native code, which makes the JVM warn.
        this.bar = new ProgressBarBuilder()
                .setInitialMax(STEPS)
                .setStyle(ProgressBarStyle.ASCII)
                .hideEta()
                .setConsumer(new DelegatingProgressBarConsumer(line -> draw(out, line), columns - 1))
                .build();
    }

    @Override
    public void show(String activity, double shareDone, Duration elapsed, Duration left) {
        // The bar gets the room that the message leaves, so a message of one length keeps its width steady.
        String message = Display.timeLeft(left) + "  " + activity + " ".repeat(messageWidth);
        bar.setExtraMessage(message.substring(0, messageWidth));
        bar.stepTo((long) (STEPS * shareDone));
        bar.refresh();
    }

    @Override
    public void clear() {
        bar.close();
        draw(out, "");
    }

    private static void draw(PrintWriter out, String line) {
        out.print(ERASE_LINE + line);
        out.flush();
    }
}
