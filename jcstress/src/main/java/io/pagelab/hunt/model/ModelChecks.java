package io.pagelab.hunt.model;

import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.model.subject.AccessRingModel;
import io.pagelab.hunt.model.subject.FoliosModel;
import io.pagelab.hunt.model.subject.FrameWordModel;
import io.pagelab.hunt.model.subject.FreeListModel;
import io.pagelab.hunt.model.subject.OwnedListsModel;
import io.pagelab.hunt.model.subject.PageTableModel;
import io.pagelab.hunt.model.subject.PoolFlushModel;
import io.pagelab.hunt.model.subject.PoolForkModel;
import io.pagelab.hunt.model.subject.PoolModel;
import io.pagelab.hunt.model.subject.QuotaModel;
import io.pagelab.hunt.model.subject.RunsModel;
import io.pagelab.hunt.model.subject.ShootdownModel;
import io.pagelab.hunt.model.subject.Subject;
import io.pagelab.hunt.model.subject.SwapSlotsModel;
import io.pagelab.hunt.model.subject.TwinsModel;
import java.util.List;

/** The model checks. */
public final class ModelChecks {
    static final List<Class<? extends Subject>> SUBJECTS = List.of(
            PageTableModel.class,
            FreeListModel.class,
            FrameWordModel.class,
            PoolModel.class,
            PoolFlushModel.class,
            PoolForkModel.class,
            RunsModel.class,
            FoliosModel.class,
            SwapSlotsModel.class,
            QuotaModel.class,
            TwinsModel.class,
            OwnedListsModel.class,
            ShootdownModel.class,
            AccessRingModel.class);

    private ModelChecks() {}

    public static List<Check> all() {
        return SUBJECTS.stream().<Check>map(ModelCheck::new).toList();
    }

    /** For the JVM of one of these checks. */
    public static List<String> jvmArguments() {
        return Agent.jvmArguments();
    }
}
