import type { Locator, Page } from '@playwright/test'
import { Policy, policySize } from '@/lib/policy'
import { withBrowser, withConsole } from './support/console'
import { percentile, type Measurement } from './measurement'

const FULL_SIZE = 6144
const ROUNDS = 6
const WORD = 'abcdefghijklmnopqrst'
const TYPING_GAP_MS = 90

/** A policy at IAM's size limit, with the mix of actions, resources and conditions that real ones have. */
function fullPolicy(): string {
  const builder = Policy.builder()
  const text = (): string => builder.build().toJson({ pretty: true })
  for (let number = 0; number === 0 || policySize(text()) < FULL_SIZE - 420; number++) {
    builder.addStatement((statement) =>
      statement
        .sid(`Team${number}`)
        .effect('Allow')
        .addAction('s3:GetObject', 's3:PutObject', 's3:List*', 'dynamodb:Query', 'dynamodb:Get*', 'sqs:SendMessage')
        .addResource(`arn:aws:s3:::team-${number}/*`, `arn:aws:dynamodb:eu-west-1:111122223333:table/team-${number}`)
        .addCondition('StringEquals', 'aws:PrincipalTag/team', `team-${number}`),
    )
  }
  builder.id('')
  builder.id('x'.repeat(FULL_SIZE - policySize(text())))
  return text()
}

/** Milliseconds from each key's press until the frame that shows it in the JSON has been painted. */
async function timeKeystrokes(page: Page, field: Locator): Promise<number[]> {
  await field.click()
  // As text, because the compiler's helpers for named functions do not exist in the page.
  await page.evaluate(`{
    window.samples = []
    window.watching ??= (() => {
      let pressedAt
      addEventListener('keydown', (event) => (pressedAt = event.timeStamp), true)
      const observer = new MutationObserver(() => {
        const from = pressedAt
        pressedAt = undefined
        if (from === undefined) return
        requestAnimationFrame(() => {
          const channel = new MessageChannel()
          channel.port1.onmessage = () => samples.push(performance.now() - from)
          channel.port2.postMessage(0)
        })
      })
      observer.observe(document.querySelector('.cm-content'), { subtree: true, childList: true, characterData: true })
      return true
    })()
  }`)
  for (const key of [...WORD, ...Array.from(WORD, () => 'Backspace')]) {
    await page.keyboard.press(key)
    await page.waitForTimeout(TYPING_GAP_MS)
  }
  const samples = await page.evaluate<number[]>('samples')
  if (samples.length < WORD.length * 2) throw new Error(`Only ${samples.length} keystrokes reached the JSON.`)
  return samples
}

async function openEditor(page: Page, link: string, text?: string): Promise<Locator> {
  await page.goto(link)
  await page.goto(new URL('/sandbox/policies/new', link).href)
  if (text) {
    await page
      .getByLabel('Policy file')
      .setInputFiles({ name: 'full.json', mimeType: 'text/plain', buffer: Buffer.from(text) })
    await page.getByRole('group', { name: 'Statement 2', exact: true }).waitFor()
    const folded = page.getByRole('button', { name: /^Statement \d+$/, expanded: false })
    while (await folded.count()) await folded.first().click()
  }
  await page.getByText('AWS’s actions as of').waitFor()
  return page.getByRole('group', { name: 'Statement 1', exact: true }).getByLabel('Add resource')
}

export default function measure(): Promise<Measurement[]> {
  return withConsole(['--sandbox'], (link) =>
    withBrowser(async (newPage) => {
      const sides = []
      for (const text of [fullPolicy(), undefined]) {
        const page = await newPage()
        sides.push({ page, field: await openEditor(page, link, text), samples: [] as number[] })
      }
      // The two take turns, so that a busy spell on the machine hits both. The first round warms up.
      for (let round = 0; round <= ROUNDS; round++) {
        for (const { page, field, samples } of sides) {
          const times = await timeKeystrokes(page, field)
          if (round > 0) samples.push(...times)
        }
      }
      const [full = [], empty = []] = sides.map(({ samples }) => samples)
      return [
        {
          name: 'Keystroke to preview, 6,144 characters, p95',
          ours: percentile(full, 95),
          baseline: percentile(empty, 95),
          baselineName: 'an empty policy',
          unit: 'ms',
          target: { atMost: 1.5 },
          note: `${full.length} keystrokes each, all cards open. Medians: ${percentile(full, 50).toFixed(1)} and ${percentile(empty, 50).toFixed(1)} ms`,
        },
      ]
    }),
  )
}
