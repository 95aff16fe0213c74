const STAR = 0x2a
const QUESTION_MARK = 0x3f

export function hasWildcard(text: string): boolean {
  return text.includes('*') || text.includes('?')
}

/**
 * Whether all of `text` matches `pattern`, where `*` is any run of characters and `?` is one. Case counts, so
 * lower both sides for actions. Only the latest `*` is ever retried, which bounds the work by the product of the
 * two lengths and makes it linear for usual patterns.
 */
export function matchesWildcard(pattern: string, text: string): boolean {
  let inPattern = 0
  let inText = 0
  let afterStar = -1
  let retryFrom = 0
  while (inText < text.length) {
    const wanted = pattern.charCodeAt(inPattern)
    if (wanted === STAR) {
      afterStar = ++inPattern
      if (afterStar === pattern.length) return true
      retryFrom = inText
    } else if (wanted === QUESTION_MARK) {
      inPattern++
      inText += text.codePointAt(inText)! > 0xffff ? 2 : 1
    } else if (wanted === text.charCodeAt(inText)) {
      inPattern++
      inText++
    } else if (afterStar >= 0) {
      inPattern = afterStar
      inText = ++retryFrom
    } else {
      return false
    }
  }
  while (pattern.charCodeAt(inPattern) === STAR) inPattern++
  return inPattern === pattern.length
}
