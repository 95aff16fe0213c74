import type { Limits } from '@/lib/certificates/limits'

/** The server's limits, so that a file past them is refused before it is read. A test keeps the two equal. */
export const LIMITS: Limits = { fileBytes: 1024 * 1024, totalBytes: 4 * 1024 * 1024, files: 20 }

export interface ChosenFile {
  name: string
  size: number
  base64: string
}

function refusalOf({ name, size }: File, others: ChosenFile[]): string | undefined {
  if (size > LIMITS.fileBytes) return `${name} is larger than 1 MB. Certificates and keys take a few kilobytes.`
  if (others.reduce((sum, other) => sum + other.size, size) > LIMITS.totalBytes) {
    return `With ${name} the files would be larger than 4 MB together.`
  }
}

async function base64Of(file: File): Promise<string> {
  return btoa(Array.from(new Uint8Array(await file.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(''))
}

/** Messages name files, so no two may share a name. */
function freeName(name: string, others: ChosenFile[]): string {
  let free = name
  for (let count = 2; others.some((other) => other.name === free); count++) free = `${name} (${count})`
  return free
}

export async function withFiles(
  chosen: ChosenFile[],
  added: File[],
): Promise<{ files: ChosenFile[]; refusals: string[] }> {
  if (chosen.length + added.length > LIMITS.files) {
    return {
      files: chosen,
      refusals: [`That would be more than ${LIMITS.files} files. Give those of one certificate.`],
    }
  }
  const files = [...chosen]
  const refusals: string[] = []
  for (const file of added) {
    const refusal = refusalOf(file, files)
    const base64 = refusal ? undefined : await base64Of(file).catch(() => undefined)
    if (base64 === undefined)
      refusals.push(refusal ?? `${file.name} cannot be read. If it is a folder, add the files in it.`)
    else files.push({ name: freeName(file.name, files), size: file.size, base64 })
  }
  return { files, refusals }
}
