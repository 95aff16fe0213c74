import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fingerprint } from './fingerprint'
import { STEPS, type Step } from './steps'

const STAMPS = 'dist/.stamps'

function select(names: string[]): Step[] {
  const known = STEPS.map((step) => step.name)
  const unknown = names.find((name) => !known.includes(name))
  if (unknown) throw new Error(`There is no build step "${unknown}". The steps are ${known.join(', ')}.`)
  if (names.length === 0) return STEPS
  const needed = STEPS.filter((step) => names.includes(step.name)).flatMap((step) => [step.name, ...(step.needs ?? [])])
  return STEPS.filter((step) => needed.includes(step.name))
}

async function update(step: Step): Promise<void> {
  const stamp = join(STAMPS, step.name)
  const current = fingerprint('.', ['package-lock.json', ...step.inputs], step.except)
  if (existsSync(step.output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === current) return

  console.error(`Building ${step.name}…`)
  // Without its stamp, the output of an interrupted build is never taken for a finished one.
  rmSync(stamp, { force: true })
  mkdirSync(dirname(step.output), { recursive: true })
  await step.build(step.output)
  mkdirSync(STAMPS, { recursive: true })
  writeFileSync(stamp, current)
}

try {
  for (const step of select(process.argv.slice(2))) await update(step)
} catch (error) {
  console.error(`The build failed. ${error instanceof Error ? error.message : String(error)}`)
  process.exitCode = 2
}
