/** Matches `*` and `?`. It returns only to the latest star, so no pattern takes more than quadratic time. */
export function matchesWildcard(pattern: string, text: string): boolean {
  let inPattern = 0
  let inText = 0
  let star = -1
  let starEnd = 0
  while (inText < text.length) {
    if (pattern[inPattern] === '*') {
      star = inPattern++
      starEnd = inText
    } else if (pattern[inPattern] === '?' || pattern[inPattern] === text[inText]) {
      inPattern++
      inText++
    } else if (star >= 0) {
      inPattern = star + 1
      inText = ++starEnd
    } else {
      return false
    }
  }
  while (pattern[inPattern] === '*') inPattern++
  return inPattern === pattern.length
}
