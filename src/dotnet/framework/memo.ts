/** Answers that have been worked out before. Binding asks the same few questions of every script. */
export class Memo {
  private readonly answers = new Map<string, unknown>();

  get<Answer>(question: string, find: () => Answer): Answer {
    const known = this.answers.get(question);
    if (known !== undefined || this.answers.has(question)) return known as Answer;
    const answer = find();
    this.answers.set(question, answer);
    return answer;
  }
}
