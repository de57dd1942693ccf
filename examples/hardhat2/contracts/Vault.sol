// SPDX-License-Identifier: MIT
pragma solidity ^0.8.26;

contract Vault {
    uint256[] private deposits;
    uint256 public total;

    function deposit(uint256 amount) external {
        check(amount);
        deposits.push(amount);
        total += amount;
    }

    function history() external view returns (uint256[] memory) {
        return deposits;
    }

    function check(uint256 amount) private pure {
        require(amount > 0, "nothing to deposit");
    }
}
