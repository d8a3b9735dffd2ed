package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.script.Scripts.DIRTY_STAYS;
import static io.pagelab.hunt.step.script.Scripts.ONE_OWNER;
import static io.pagelab.hunt.step.script.Scripts.PINS_HOLD;
import static io.pagelab.hunt.step.script.Scripts.WHOLE_READS;
import static io.pagelab.hunt.step.script.Scripts.tolerate;
import static io.pagelab.hunt.step.search.Party.party;

import io.pagelab.error.PageBusyException;
import io.pagelab.error.StoreException;
import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import java.time.Duration;
import java.util.List;

/** Reads, writes, faults and pins of one page, against each other and against its eviction. */
final class PageScripts {
    private PageScripts() {}

    static List<Script> all() {
        return List.of(
                new Script("read-vs-reuse", WHOLE_READS, scene -> readVersusReuse(scene, false))
                        .over("policy", "clock", "clock-cold"),
                new Script("read-vs-reload", WHOLE_READS, scene -> readVersusReuse(scene, true)),
                new Script("read-vs-write", WHOLE_READS, PageScripts::readVersusWrite)
                        .over("policy", "clock", "clock-cold"),
                new Script("two-writes", WHOLE_READS, PageScripts::twoWrites),
                new Script("write-vs-evict", WHOLE_READS, PageScripts::writeVersusEvict),
                new Script("evict-vs-refault", ONE_OWNER, PageScripts::evictVersusRefault),
                new Script("two-faults", ONE_OWNER, PageScripts::twoFaults),
                new Script("two-refaults", ONE_OWNER, PageScripts::twoRefaults),
                new Script("slow-load", WHOLE_READS, PageScripts::slowLoad),
                new Script("failed-load", WHOLE_READS, PageScripts::failedLoad),
                new Script("write-vs-flush", DIRTY_STAYS, PageScripts::writeVersusFlush),
                new Script("write-vs-write-back", DIRTY_STAYS, PageScripts::writeVersusWriteBack)
                        .over("policy", "clock", "enhanced-clock-writeback"),
                new Script("pin-vs-evict", PINS_HOLD, PageScripts::pinVersusEvict),
                new Script("pin-vs-reload", PINS_HOLD, PageScripts::pinVersusReload),
                new Script("pin-vs-write", PINS_HOLD, PageScripts::pinVersusWrite),
                new Script("impatient-writer", PINS_HOLD, PageScripts::impatientWriter),
                new Script("pin-vs-flush", PINS_HOLD, PageScripts::pinVersusFlush));
    }

    /** The only frame goes to another page, and perhaps back. A cold clock leaves the page's use bit clear. */
    private static void readVersusReuse(Scene scene, boolean andBack) {
        scene.open("frames=1");
        Pages pages = Pages.anonymous(scene, 2);
        pages.add(1);
        scene.race(party("reader", () -> pages.read(0)).after(() -> pages.add(0)), party("faulter", () -> {
            pages.add(1);
            if (andBack) {
                pages.add(0);
            }
        }));
    }

    private static void readVersusWrite(Scene scene) {
        scene.open("frames=1");
        Pages pages = Pages.anonymous(scene, 1);
        pages.rewrite(0);
        scene.race(
                party("reader", () -> {
                    pages.copy(0);
                    pages.read(0);
                }),
                party("writer", () -> pages.rewrite(0)));
    }

    private static void twoWrites(Scene scene) {
        scene.open("frames=1");
        Pages pages = Pages.anonymous(scene, 1);
        pages.add(0);
        scene.race(party("adder", () -> pages.add(0)), party("pinner", () -> pages.rewrite(0)));
    }

    private static void writeVersusEvict(Scene scene) {
        scene.open("frames=1");
        Pages pages = Pages.anonymous(scene, 2);
        scene.race(
                party("writer", () -> pages.put(0)).after(() -> {
                    pages.put(0);
                    pages.put(0);
                }),
                party("faulter", () -> pages.add(1)));
    }

    /** While one thread evicts page 0, the other brings it back, into the same frame or the other. */
    private static void evictVersusRefault(Scene scene) {
        scene.open("frames=2");
        Pages pages = Pages.anonymous(scene, 4);
        pages.add(0, 2);
        scene.race(party("evictor", () -> pages.add(2)), party("refaulter", () -> {
            pages.add(3);
            pages.add(0);
        }));
    }

    /** They also race to build the page's tables. */
    private static void twoFaults(Scene scene) {
        scene.open("frames=2");
        Pages pages = Pages.anonymous(scene, 1);
        scene.race(party("one", () -> pages.add(0)), party("other", () -> pages.add(0)));
    }

    private static void twoRefaults(Scene scene) {
        scene.open("frames=2");
        Pages pages = Pages.anonymous(scene, 3);
        pages.add(0, 3);
        scene.race(party("one", () -> pages.add(0)), party("other", () -> pages.add(0)));
    }

    private static void slowLoad(Scene scene) {
        scene.open("frames=2");
        Pages pages = Pages.on(scene, new Disk(scene, 3));
        pages.add(0, 3);
        scene.race(party("loader", () -> pages.read(0)), party("writer", () -> {
            pages.add(0);
            pages.read(1, 3);
        }));
    }

    private static void failedLoad(Scene scene) {
        scene.open("frames=1");
        var disk = new Disk(scene, 2);
        Pages pages = Pages.on(scene, disk);
        pages.add(0, 2);
        disk.failNextRead();
        Runnable read = () -> tolerate(StoreException.class, () -> pages.read(0));
        scene.race(party("one", read), party("other", read));
    }

    private static void writeVersusFlush(Scene scene) {
        scene.open("frames=1");
        var disk = new Disk(scene, 2);
        Pages pages = Pages.on(scene, disk);
        pages.put(0);
        scene.race(
                party("flusher", () -> pages.flush(disk)),
                party("writer", () -> pages.put(0)).after(() -> pages.put(0)));
        pages.flush(disk);
    }

    private static void writeVersusWriteBack(Scene scene) {
        scene.open("frames=2");
        var disk = new Disk(scene, 3);
        Pages pages = Pages.on(scene, disk);
        pages.add(0, 2);
        scene.race(party("evictor", () -> pages.read(2)), party("writer", () -> pages.add(0, 2)));
        pages.flush(disk);
    }

    private static void pinVersusEvict(Scene scene) {
        scene.open("frames=2");
        Pages pages = Pages.anonymous(scene, 3);
        pages.add(0, 2);
        scene.race(party("pinner", () -> pages.keepPinned(0)), party("faulter", () -> pages.add(2)));
    }

    /** The pinner may hold a frame's number from before the page left and came back. */
    private static void pinVersusReload(Scene scene) {
        scene.open("frames=1");
        Pages pages = Pages.anonymous(scene, 2);
        pages.add(0);
        scene.race(party("pinner", () -> pages.readPinned(0)), party("faulter", () -> {
            pages.add(1);
            pages.readPinned(0);
        }));
    }

    private static void pinVersusWrite(Scene scene) {
        scene.open("frames=1");
        Pages pages = Pages.anonymous(scene, 1);
        pages.rewrite(0);
        scene.race(party("writer", () -> pages.rewrite(0)), party("pinner", () -> {
            pages.readPinned(0);
            pages.readPinned(0);
        }));
    }

    /** The writer marks the page as wanted, gives up and takes the mark back, while the pin is being closed. */
    private static void impatientWriter(Scene scene) {
        scene.open("frames=1 latchLimit=100us");
        Pages pages = Pages.anonymous(scene, 1);
        pages.add(0);
        scene.race(
                party("writer", () -> tolerate(PageBusyException.class, () -> pages.add(0))),
                pages.unpinner(0, Duration.ofMillis(1)));
    }

    /** A flush changes the bits of a word whose pins are changing. */
    private static void pinVersusFlush(Scene scene) {
        scene.open("frames=1");
        var disk = new Disk(scene, 1);
        Pages pages = Pages.on(scene, disk);
        pages.add(0);
        scene.race(party("flusher", () -> pages.flush(disk)), party("pinner", () -> pages.keepPinned(0)));
    }
}
