namespace Mindwire.Signals;

/// <summary>What a channel measures. Decoders use the brain's signals unless other channels are named.</summary>
public enum ChannelKind
{
    /// <summary>An electrode on the scalp or the cortex.</summary>
    Eeg,

    /// <summary>Eye movement.</summary>
    Eog,

    /// <summary>Muscle activity.</summary>
    Emg,

    /// <summary>The heart.</summary>
    Ecg,

    /// <summary>Event codes.</summary>
    Trigger,

    /// <summary>Anything else: counters, motion, respiration, battery.</summary>
    Auxiliary,

    /// <summary>Near-infrared light through the head, or the haemoglobin concentration that follows from it.</summary>
    Nirs,

    /// <summary>A value computed from a stretch of signal, such as a band power.</summary>
    Feature,
}
