package io.pagelab.report.verdict;

/** Text that may be looked at only so often, which ends a user's pattern that would backtrack for years. For one thread. */
final class RationedText implements CharSequence {
    private static final int MOST_LOOKS = 20_000_000;

    static final class Exhausted extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private final String text;
    private int looks;

    RationedText(String text) {
        this.text = text;
    }

    @Override
    public char charAt(int index) {
        if (++looks > MOST_LOOKS) {
            throw new Exhausted();
        }
        return text.charAt(index);
    }

    @Override
    public int length() {
        return text.length();
    }

    @Override
    public CharSequence subSequence(int from, int to) {
        return text.subSequence(from, to);
    }

    @Override
    public String toString() {
        return text;
    }
}
