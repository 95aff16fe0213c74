import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'

/** A process's largest resident size so far, in MB. macOS does not record that, so there it is the size now. */
export function peakMegabytes(pid: number): number {
  if (process.platform === 'win32') {
    const command = `(Get-Process -Id ${pid}).PeakWorkingSet64`
    return Number(execFileSync('powershell', ['-NoProfile', '-Command', command])) / 1e6
  }
  const kibibytes =
    process.platform === 'linux'
      ? /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]
      : execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])
  return (Number(kibibytes) * 1024) / 1e6
}
