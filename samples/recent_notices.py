"""Notices of the fictional exchange, dated round a given day, so that the sample desk is never stale."""

from datetime import date, timedelta

_LETTER = """Example Metals Exchange Limited

Circular No.: {number}

{issued}

{subject}

This exchange, its contracts and this circular are fictional.

{body}

For and on behalf of the Example Metals Exchange

{department}
"""
_DEPARTMENTS = {"RISK": "Risk Management", "OPS": "Market Operations"}


class Notices:
    """Each method gives one circular's text."""

    def __init__(self, today: date) -> None:
        self.today = today

    def day(self, ahead: int) -> date:
        """Monday to Friday, and on the same side of today."""
        day = self.today + timedelta(ahead)
        while day.weekday() > 4:
            day += timedelta(1 if ahead > 0 else -1)
        return day

    def number(self, series: str, serial: int) -> str:
        return f"EXMX/{series}/{serial}/{self.today.year}"

    def specification(self) -> str:
        expiries = "\n".join(
            f"{_spoken(self.day(ahead - 90))}\t{_spoken(self.day(ahead))}" for ahead in (7, 38, 69, 100)
        )
        annexure = (
            "Contract Specifications of Orichalcum\n\nSymbol\tORICHALCUM\nTrading Unit\t50 kg\n"
            "Quotation/Base Value\t1 kg\nTick Size\tRs. 1 per kg\n"
            "Initial Margin\tMinimum 4% of contract value\n"
            "Extreme Loss Margin\tMinimum 1%\nDelivery Logic\tCompulsory\n\n"
            f"Launch Calendar of Orichalcum\n\nLaunch Date\tExpiry Date\n{expiries}\n"
        )
        body = "The annexure holds the terms of Orichalcum futures."
        return f"{self._letter('OPS', 200, -90, 'Terms of Orichalcum futures', body)}\n{annexure}"

    def lot_size(self) -> str:
        body = f"The trading unit of Orichalcum futures is revised from 50 kg to 30 kg {self._from(12)}."
        return self._letter("OPS", 201, -9, "Trading unit of Orichalcum futures", body)

    def holidays(self) -> str:
        rows = "\n".join(
            f"{name}\t{_spoken(self.day(ahead))}"
            for name, ahead in (("Founders Day", 9), ("Harbour Day", 26))
        )
        body = f"The Exchange will observe these trading holidays:\n\nOccasion\tDate\n{rows}"
        return self._letter("OPS", 202, -8, "Trading holidays", body)

    def margin_in_steps(self) -> str:
        body = (
            f"An additional margin of 4% is imposed on both long and short positions in Mithril futures "
            f"{self._from(3)}, and a further 2% {self._from(10)}.\n\n"
            f"Members shall report any client who has not paid these margins by {_spoken(self.day(16))}."
        )
        return self._letter("RISK", 203, -3, "Additional margin on Mithril futures", body)

    def routine(self) -> list[str]:
        news = {
            "New telephone number of the help desk": "The help desk has a new number, given on our site.",
            "Webinar on the new member portal": "A recording of the webinar is on the member portal.",
            "Change of name of a member": "The member with the code 0000 has changed its name.",
        }
        return [self._letter("OPS", serial, -2, *one) for serial, one in enumerate(news.items(), 204)]

    def margin_with_a_question(self) -> str:
        body = (
            f"The extreme loss margin of Mithril futures is revised from 1.5% to 2% {self._from(6)}.\n\n"
            "The initial margin of Mithril futures is raised by 2%."
        )
        return self._letter("RISK", 207, -1, "Margins on Mithril futures", body)

    def still_to_arrive(self) -> str:
        body = (
            f"The initial margin of Orichalcum futures is revised from 4% to 8% {self._from(14)}.\n\n"
            "The extreme loss margin of Orichalcum futures is raised by 1%.\n\n"
            f"Members shall inform their clients by {_spoken(self.day(8))}."
        )
        return self._letter("RISK", 208, 0, "Margins on Orichalcum futures", body)

    def _from(self, ahead: int) -> str:
        return f"with effect from {_spoken(self.day(ahead))}"

    def _letter(self, series: str, serial: int, ahead: int, subject: str, body: str) -> str:
        return _LETTER.format(
            number=self.number(series, serial),
            issued=_spoken(self.day(ahead)),
            subject=subject,
            body=body,
            department=_DEPARTMENTS[series],
        )


def _spoken(day: date) -> str:
    return f"{day:%B} {day.day}, {day.year}"
