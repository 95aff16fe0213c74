import { expect, it } from 'vitest'
import { toCsv } from './csv'

it('never lets a cell become a formula, or leave its column', async () => {
  const rows = ['=1+1', '+user', '-a', '@team', '\t=1', 'a;=1', 'a,"b"\nc', 'é']
  expect(await toCsv({ Name: (name: string) => name }, rows)).toBe(
    ['\ufeff"Name"', `"'=1+1"`, `"'+user"`, `"'-a"`, `"'@team"`, `"'\t=1"`, '"a;=1"', '"a,""b""\nc"', '"é"', ''].join(
      '\r\n',
    ),
  )
})
