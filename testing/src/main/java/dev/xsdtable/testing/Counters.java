package dev.xsdtable.testing;

/** What clients have asked of the local cloud since it started. The figures are live. */
public interface Counters {
  /** Returns how many such calls arrived, whether or not they succeeded. */
  long calls(Call call);

  /** Returns how many write streams were created. */
  long streamsCreated();

  /** Returns the most append connections that were open at one time. */
  int peakConcurrentStreams();

  /** Returns the most downloads that were being served at one time. */
  int peakConcurrentDownloads();
}
