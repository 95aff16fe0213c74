/** What comes with every read's value. Times are the server's, in milliseconds. */
export interface Freshness {
  /** When the reading began. A request for more of the same sends it back. */
  askedAt: number
  /** When the oldest part of the value was read from IAM. */
  readAt: number
  /** Present while more is to come. */
  rowsSoFar?: number
  /** How many calls to IAM it took, if any. */
  calls?: number
}

/** With these request headers a reader takes a list in parts. */
export const ASKED_AT_HEADER = 'iamdeck-asked-at'
export const ROWS_SEEN_HEADER = 'iamdeck-rows-seen'
/** Marks a read that a tab repeats by itself, after someone else's change. */
export const FOLLOWING_HEADER = 'iamdeck-following'
