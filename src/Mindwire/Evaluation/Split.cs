namespace Mindwire.Evaluation;

/// <summary>How trials are held out. All windows of a trial always stay together.</summary>
public enum Split
{
    /// <summary>
    /// Leave one file out at a time, or one of each class where files hold one class. It comes closest to using a model
    /// in a later run.
    /// </summary>
    Files,

    /// <summary>Shuffled, stratified folds of whole trials within each subject.</summary>
    Trials,

    /// <summary>Leave one subject out at a time: how well a model works on a new person.</summary>
    Subjects,

    /// <summary>Score a separate test set, as competitions do. It applies wherever a subject has one.</summary>
    TestSet,
}
